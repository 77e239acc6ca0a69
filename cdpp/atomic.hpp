// The classes that a CD++ atomic model is written against, in the classic and the parallel spelling. Members that CD++
// does not have begin with cw_, so that they hide none of a model's own names.
#ifndef CDPP_ATOMIC_HPP
#define CDPP_ATOMIC_HPP

#include <cdpp/time.hpp>
#include <cdpp/value.hpp>

// Some users have added to these in a copy of atomic.h.
#ifndef CDPP_PHASES
#define CDPP_PHASES active, passive
#endif

namespace cdpp {

struct instance;

struct phases {
    enum State { CDPP_PHASES };
};

} // namespace cdpp

typedef int PortId, ModelId;

class Port {
  public:
    Port(const string &name = "", PortId id = -1) : cw_name(name), cw_id(id) {}
    const string &name() const { return cw_name; }
    const string &asString() const { return cw_name; }
    PortId id() const { return cw_id; }
    bool operator==(const Port &other) const { return cw_id == other.cw_id; }
    bool operator!=(const Port &other) const { return cw_id != other.cw_id; }

  private:
    string cw_name;
    PortId cw_id; // its place among its model's ports
};

class Message {
  public:
    Message(const Time &time = Time()) : cw_time(time) {}
    const Time &time() const { return cw_time; }

  private:
    Time cw_time;
};

class InternalMessage : public Message {
  public:
    using Message::Message;
};

typedef InternalMessage CollectMessage;

class ExternalMessage : public Message {
  public:
    ExternalMessage(const Time &time, const Port &port, const cdpp::payload &value)
        : Message(time), cw_port(&port), cw_value(value)
    {
    }
    const Port &port() const { return *cw_port; }
    const cdpp::payload &value() const { return cw_value; }

  private:
    const Port *cw_port;
    cdpp::payload cw_value;
};

// Parallel CD++ saves these. Here a model is never rolled back, so it has only one.
class ModelState {
  public:
    virtual ~ModelState() {}
};

class AtomicState : public ModelState, public cdpp::phases {};

class Model {
  public:
    Model(const Model &) = delete;
    virtual ~Model()
    {
        delete cw_state;
        delete cw_parent;
    }
    virtual string className() const { return "Atomic"; }
    const string &description() const { return cw_name; }
    const string &asString() const { return cw_name; }
    ModelId id() const;
    const Model &parent() const;
    Port &addInputPort(const string &name) { return cw_add_port(name, true); }
    Port &addOutputPort(const string &name) { return cw_add_port(name, false); }
    Port &port(const string &name);
    const Time &lastChange() const { return cw_last; }
    const Time &nextChange() const { return cw_remaining; }
    Time absoluteNext() const { return cw_last + cw_delay; }

  protected:
    explicit Model(const string &name) : cw_name(name) {}
    Model &nextChange(const Time &delay)
    {
        cw_remaining = cw_delay = delay;
        cw_rescheduled = true;
        return *this;
    }
    Model &sendOutput(const Time &, const Port &port, Value value) { return cw_send(port, &value, 1, false); }
#ifdef CDPP_VERSION_4
    Model &sendOutput(const Time &, const Port &port, const AbstractValue &value);
    Model &sendOutput(const Time &time, const Port &port, const value_ptr &value)
    {
        return sendOutput(time, port, *value);
    }
#endif
    virtual ModelState *allocateState() { return new AtomicState; }
    ModelState *getCurrentState() const
    {
        return cw_state ? cw_state : (cw_state = const_cast<Model *>(this)->allocateState());
    }

  private:
    friend struct cdpp::instance;
    Port &cw_add_port(const string &name, bool is_input);
    Model &cw_send(const Port &port, const Value *numbers, size_t count, bool is_tuple);

    struct cw_port {
        Port *port;
        bool is_input;
        unsigned index; // among the inputs, or the outputs
    };

    string cw_name;
    list<Port> cw_port_store; // models keep references to these
    vector<cw_port> cw_ports;
    Time cw_last, cw_remaining = Time::Inf, cw_delay = Time::Inf;
    bool cw_rescheduled = false;
    mutable ModelState *cw_state = nullptr;
    mutable Model *cw_parent = nullptr;
};

class Atomic : public Model, public cdpp::phases {
  public:
    State state() const { return cw_phase; }

  protected:
    Atomic(const string &name = "Atomic") : Model(name) {}
    virtual Model &initFunction() = 0;
    virtual Model &externalFunction(const ExternalMessage &)
    {
        throw MException("it got an input, but has no externalFunction(const ExternalMessage &)");
    }
    virtual Model &internalFunction(const InternalMessage &) = 0;
    virtual Model &outputFunction(const InternalMessage &) = 0;

    Model &state(State phase)
    {
        cw_phase = phase;
        return *this;
    }
    Model &holdIn(State phase, const Time &delay)
    {
        cw_phase = phase;
        return nextChange(delay);
    }
    Model &passivate() { return holdIn(passive, Time::Inf); }

  private:
    friend struct cdpp::instance;
    State cw_phase = passive;
};

template <class Type> struct NewAtomicFunction {
    static Atomic *create(const string &name) { return new Type(name); }
};

namespace cdpp {

typedef Atomic *constructor(const string &name);

// What a stock header declares in place of a model that is built in, or that cellwarp lacks.
struct absent {};

void offer(const string &name, constructor *create, bool classic);

template <bool classic> struct registry {
    static registry &Instance()
    {
        static registry only;
        return only;
    }
    template <class Type> int registerAtomic(const NewAtomicFunction<Type> &, const string &name)
    {
        offer(name, NewAtomicFunction<Type>::create, classic);
        return 0;
    }
    int registerAtomic(const NewAtomicFunction<absent> &, const string &) { return 0; }
};

} // namespace cdpp

typedef cdpp::registry<true> SingleModelAdm, ModelAdmin;
typedef cdpp::registry<false> SingleParallelModelAdm, ParallelModelAdmin;

class MainSimulator {
  public:
    static MainSimulator &Instance();
    string getParameter(const string &section, const string &key) const;
    bool existsParameter(const string &section, const string &key) const;
    ostream &outputStream() { return cout; }
    void registerNewAtomics(); // the user's
};

typedef MainSimulator ParallelMainSimulator;

#ifdef CDPP_VERSION_4
void register_atomics_on(ParallelModelAdmin &admin); // the user's, in place of registerNewAtomics
#endif

#endif
