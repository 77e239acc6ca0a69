#include "Ticker.H"
#include "strutil.h"
#include "time.h"
#include <MainSimu.h>
#include <iostream.h>

int Ticker::calls = 0;

Ticker::Ticker(const string &name) : Atomic(name), in(addInputPort("In")), out(addOutputPort("Out"))
{
    period = MainSimulator::Instance().getParameter(description(), "period");
    diary.open((description() + ".diary").c_str());
    cout << "made " << description() << endl;
}

string Ticker::className() const { return "Ticker"; }

// `state` is never set, and this function omits its return.
Model &Ticker::initFunction()
{
    last = str2Int(MainSimulator::Instance().getParameter(description(), "last"));
    holdIn(passive, period);
}

// It calls neither holdIn nor passivate, so the next output keeps its time.
Model &Ticker::externalFunction(const ExternalMessage &msg)
{
    if (msg.port() == in)
        diary << msg.time() << " got " << msg.value() << " after " << msg.time() - lastChange() << " with "
              << nextChange().asMsecs() << " to go\n";
    cout << ++calls << " " << description() << " got " << msg.value() << endl;
    return *this;
}

Model &Ticker::internalFunction(const InternalMessage &) { return state < last ? holdIn(active, period) : passivate(); }

Model &Ticker::outputFunction(const InternalMessage &msg)
{
    cout << ++calls << " " << description() << " sends" << endl;
    return sendOutput(msg.time(), out, ++state);
}
