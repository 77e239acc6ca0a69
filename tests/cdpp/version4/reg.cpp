#include "pmodeladm.h"
#include "register.h"
#import "tuple_value.h"
#include <random>

// Takes [seconds, x]. After that time it sends the tuple back with x halved, then x, and then a draw.
class Halver : public Atomic {
  public:
    Halver(const string &name) : Atomic(name), rng(random_device()()) {}

  protected:
    Model &initFunction() { return passivate(); }
    Model &internalFunction(const InternalMessage &) { return passivate(); }
    Model &externalFunction(const ExternalMessage &msg)
    {
        cout << msg.time() << " " << *msg.value() << endl;
        got = msg.value();
        const Tuple<Real> order = Tuple<Real>::from_value(got);
        if (order[1] == Real::zero) {
            MTHROW(MException("nothing to halve"))
        }
        return holdIn(AtomicState::active, VTime(order[0].value()));
    }
    Model &outputFunction(const CollectMessage &msg)
    {
        const Tuple<Real> order = Tuple<Real>::from_value(got);
        sendOutput(msg.time(), tuple, Tuple<Real>{order[0], (order[1] / 2).value(), order[1] / Real::zero});
        sendOutput(msg.time(), number, max(Real::one, order[1] + 0.25));
        return sendOutput(msg.time(), draw, rng());
    }

  private:
    const Port &in = addInputPort("in");
    Port &tuple = addOutputPort("tuple"), &number = addOutputPort("number"), &draw = addOutputPort("draw");
    value_ptr got;
    minstd_rand rng;
};

// It has no external function.
class Deaf : public Atomic {
  public:
    Deaf(const string &name) : Atomic(name) { addInputPort("in"); }

  protected:
    Model &initFunction() { return passivate(); }
    Model &internalFunction(const InternalMessage &) { return passivate(); }
    Model &outputFunction(const CollectMessage &) { return *this; }
};

void register_atomics_on(ParallelModelAdmin &admin)
{
    admin.registerAtomic(NewAtomicFunction<Halver>(), "Halver");
    admin.registerAtomic(NewAtomicFunction<Deaf>(), "Deaf");
}
