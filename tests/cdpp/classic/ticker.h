#ifndef TICKER_H
#define TICKER_H

#include "atomic.h"

// Emits 1, 2, 3 and so on, and keeps what no rollback could undo: a static, a file and printed lines.
class Ticker : public Atomic {
  public:
    Ticker(const string &name = "Ticker");
    virtual string className() const;

  protected:
    Model &initFunction();
    Model &externalFunction(const ExternalMessage &);
    Model &internalFunction(const InternalMessage &);
    Model &outputFunction(const InternalMessage &);

  private:
    static int calls;
    const Port &in;
    Port &out;
    Time period;
    int state, last;
    ofstream diary;
};

#endif
