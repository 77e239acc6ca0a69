// The stock models that draw a time. The built-in ones keep its fraction of a millisecond, which models in C++ cannot
// see, and so would never be simultaneous with them.
#ifndef CDPP_STOCK_HPP
#define CDPP_STOCK_HPP

#include <cdpp/distribution.hpp>

namespace cdpp {

class timed_model : public Atomic {
  public:
    ~timed_model() override { delete cw_period; }

  protected:
    explicit timed_model(const string &name) : Atomic(name)
    {
        const MainSimulator &keys = MainSimulator::Instance();
        cw_period = Distribution::create(keys.getParameter(name, "distribution"));
        for (int i = 0; i < cw_period->varCount(); i++)
            cw_period->setVar(i, str2float(keys.getParameter(name, cw_period->getVar(i))));
    }
    Model &cw_hold_for_draw() { return holdIn(active, Time(fabsf(cw_period->get()))); }

  private:
    Distribution *cw_period;
};

class generator : public timed_model {
  public:
    explicit generator(const string &name = "Generator") : timed_model(name) {}
    string className() const override { return "Generator"; }

  protected:
    Model &initFunction() override { return holdIn(active, Time::Zero); }
    Model &externalFunction(const ExternalMessage &) override { return passivate(); }
    Model &outputFunction(const InternalMessage &message) override { return sendOutput(message.time(), out, next); }
    Model &internalFunction(const InternalMessage &) override
    {
        next += increment;
        return cw_hold_for_draw();
    }

  private:
    int whole(const string &key, int absent) const
    {
        const MainSimulator &keys = MainSimulator::Instance();
        return keys.existsParameter(description(), key) ? str2Int(keys.getParameter(description(), key)) : absent;
    }

    const Port &stop = addInputPort("stop"), &out = addOutputPort("out");
    Value next = whole("initial", 0), increment = whole("increment", 1);
};

class cpu : public timed_model {
  public:
    explicit cpu(const string &name = "CPU") : timed_model(name) {}
    string className() const override { return "CPU"; }

  protected:
    Model &initFunction() override { return passivate(); }
    Model &externalFunction(const ExternalMessage &message) override
    {
        job = trunc(message.value());
        return cw_hold_for_draw();
    }
    Model &outputFunction(const InternalMessage &message) override { return sendOutput(message.time(), out, job); }
    Model &internalFunction(const InternalMessage &) override { return passivate(); }

  private:
    const Port &in = addInputPort("in"), &out = addOutputPort("out");
    Value job = 0;
};

} // namespace cdpp

#endif
