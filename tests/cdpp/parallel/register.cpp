#include "atomic.h"
#include "atomicstate.h"
#include "parsimu.h"
#include "pmodeladm.h"

class SumState : public AtomicState {
  public:
    Value sum;
};

// Emits the sum of its inputs after one second.
class Sum : public Atomic {
  public:
    Sum(const string &name = "Sum") : Atomic(name), in(addInputPort("in")), out(addOutputPort("out")) {}

  protected:
    ModelState *allocateState() { return new SumState; }
    Model &initFunction() { return holdIn(AtomicState::active, VTime(0, 0, 1, 0)); }
    Model &internalFunction(const InternalMessage &) { return passivate(); }
    Model &outputFunction(const CollectMessage &msg) { return sendOutput(msg.time(), out, sum() + START); }
    Model &externalFunction(const ExternalMessage &msg)
    {
        sum() += msg.value();
        return *this;
    }

  private:
    Value &sum() { return ((SumState *)getCurrentState())->sum; }

    const Port &in;
    Port &out;
};

void ParallelMainSimulator::registerNewAtomics()
{
    SingleParallelModelAdm::Instance().registerAtomic(NewAtomicFunction<Sum>(), "Sum");
}
