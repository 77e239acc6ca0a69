#include "distri.h"
#include "generat.h"
#include "mainsimu.h"
#include "modeladm.h"
#include "queue.h"
#include "ticker.h"
#include <stdexcept>

static int global(const char *task) { return !task ? 0 : *task == 'd' ? rand() : throw MException("too early"); }
int made_on_loading = global(getenv("GLOBAL"));

// Answers each input at once, from its external function.
class Responder : public Atomic {
  public:
    Responder(const string &name) : Atomic(name), in(addInputPort("in")), out(addOutputPort("out")) {}

  protected:
    Model &initFunction() { return *this; }
    Model &internalFunction(const InternalMessage &) { return passivate(); }
    Model &outputFunction(const InternalMessage &msg) { return sendOutput(msg.time(), out, 0); }
    string word(const string &key) { return MainSimulator::Instance().getParameter(description(), key); }

    const Port &in;
    Port &out;
};

class Dice : public Responder {
  public:
    Dice(const string &name) : Responder(name), first(rand()), spread(Distribution::create(word("distribution")))
    {
        srand(time(NULL));
        for (int i = 0; i < spread->varCount(); i++)
            spread->setVar(i, str2float(word(spread->getVar(i))));
    }
    ~Dice() { delete spread; }

  protected:
    Model &externalFunction(const ExternalMessage &msg)
    {
        sendOutput(msg.time(), out, first);
        sendOutput(msg.time(), out, rand());
        return sendOutput(msg.time(), out, spread->get());
    }

  private:
    int first;
    Distribution *spread;
};

// Holds for its input, in seconds, and has declared its output as an input.
class Sleeper : public Responder {
  public:
    Sleeper(const string &name) : Responder(name), awake(addInputPort("awake")) {}

  protected:
    Model &externalFunction(const ExternalMessage &msg) { return holdIn(active, Time((float)msg.value())); }
    Model &outputFunction(const InternalMessage &msg)
    {
        return sendOutput(msg.time(), awake, Time(1).hours() * id() * parent().id());
    }

  private:
    Port &awake;
};

class Faulty : public Responder {
  public:
    Faulty(const string &name) : Responder(name) {}

  protected:
    Model &externalFunction(const ExternalMessage &msg)
    {
        const int fault = (int)msg.value();
        if (fault == 1) {
            MException e("out of stock");
            MTHROW(e);
        }
        MASSERT(fault != 2);
        assert(fault != 3);
        if (fault == 4)
            throw runtime_error("no way");
        if (fault == 5)
            exit(0);
        if (fault == 6)
            sendOutput(msg.time(), Port(), 0);
        if (fault == 7)
            word(string("Key") + fault);
        if (fault == 8)
            externalFunction(msg);
        abort();
    }
};

void MainSimulator::registerNewAtomics()
{
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Queue>(), "Queue");
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Generator>(), "Generator");
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Ticker>(), "Ticker");
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Dice>(), "Dice");
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Sleeper>(), "Sleeper");
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Faulty>(), "Faulty");
}
