// Offers each registered class as a cw_atomic_binding, and drives its objects from the callbacks of cw_atomic_type.
#include <cdpp/atomic.hpp>
#include <cdpp/runtime.hpp>

#include <exception>
#include <utility>

CW_API extern const uint32_t cw_plugin_abi;
CW_PLUGIN;

// Present only in a program that is built with the leak sanitizer.
extern "C" void __lsan_ignore_object(const void *) __attribute__((weak));

namespace cdpp {

struct registered_class {
    cw_atomic_binding binding; // first, so that its address is that of the whole
    cw_atomic_type type;
    constructor *create;
    char name[CW_NAME_TEXT];
};

// One component of a model. Its object exists only on the rank that leads the loading, and on the one that runs it.
struct instance {
    const registered_class *of;
    cw_parameters *keys;
    cw_atomic_type type;
    string port_names; // each is I or O, the name and a zero byte
    vector<const char *> inputs, outputs;
    vector<const Port *> input_ports; // the outputs too, after the inputs
    Atomic *model;
    cw_random early_draws; // for its constructor and destructor
    int64_t due_ns, advance;
    bool failed, warned;

    size_t port_count() const { return inputs.size() + outputs.size() - 2; }
    ~instance();
    void construct();
    bool share_ports(bool ok, cw_error *error);
    void prepare(int64_t now);
    void settle(int64_t now);
    void start();
    void output(int64_t now);
    void internal(int64_t now);
    void external(int64_t now, const cw_message &message);
};

namespace {

#ifdef CDPP_VERSION_4
const bool version_4 = true;

payload payload_of(const cw_value &value)
{
    if (value.kind == CW_NUMBER)
        return make_shared<Real>(value.numbers[0]);
    const vector<Real> elements(value.numbers, value.numbers + value.length);
    return make_shared<Tuple<Real>>(&elements);
}
#else
const bool version_4 = false;

payload payload_of(const cw_value &value) { return value.numbers[0]; }
#endif

// The callback under way. CD++'s interface reaches the simulator through globals.
instance *running;
cw_simulator *simulator;

list<registered_class> classes;
list<instance> instances; // each has a type that must outlive its project

template <class Code> void catch_all(void *code)
{
    cw_error why;
    try {
        (*static_cast<Code *>(code))();
        return;
    } catch (const MException &exception) {
        cw_error_set(&why, "%s", exception.description().c_str());
    } catch (const MException *exception) {
        cw_error_set(&why, "%s", exception->description().c_str());
    } catch (const exception &exception) {
        cw_error_set(&why, "uncaught exception: %s", exception.what());
    } catch (const string &text) {
        cw_error_set(&why, "uncaught exception: %s", text.c_str());
    } catch (const char *text) {
        cw_error_set(&why, "uncaught exception: %s", text);
    } catch (...) {
        cw_error_set(&why, "uncaught exception, of a type that is no MException or std::exception");
    }
    escape("%s", why.message);
}

// An exception can also leave a destructor, or the constructor of a global variable.
struct terminate_handler_while_loaded {
    terminate_handler earlier = set_terminate([] {
        auto again = [] { current_exception() ? throw : escape("it called terminate"); };
        catch_all<decltype(again)>(&again);
    });
    ~terminate_handler_while_loaded() { set_terminate(earlier); }
} on_terminate;

template <class Code> bool attempt(instance *self, cw_error *why, Code code)
{
    running = self;
    const bool ok = guard(catch_all<Code>, &code, why);
    running = nullptr;
    return ok;
}

instance &instance_in(const void *state) { return **static_cast<instance *const *>(state); }

template <class Code> void run(cw_simulator *caller, const void *state, const char *function, Code code)
{
    instance &self = instance_in(state);
    if (self.failed)
        return;
    cw_error why;
    simulator = caller;
    self.failed = !attempt(&self, &why, [&] { code(self, cw_simulator_now(caller)); });
    simulator = nullptr;
    if (self.failed)
        cw_simulator_fail(caller, "in %s::%s: %s", self.of->name, function, why.message);
}

Time time_of(int64_t ns) { return ns == CW_NEVER ? Time::Inf : Time::of_ns(version_4 ? ns : ns - ns % CW_MILLISECOND); }

cw_parameters *section_named(const string &name)
{
    return running ? cw_parameter_section(running->keys, name.c_str()) : nullptr;
}

const char *word_of(const string &section, const string &key)
{
    cw_parameters *keys = section_named(section);
    return keys ? cw_parameter_word(keys, key.c_str()) : nullptr;
}

} // namespace

// An object that never ran is not destroyed, for its destructor may write results.
instance::~instance()
{
    if (model && __lsan_ignore_object)
        __lsan_ignore_object(model);
}

void instance::construct()
{
    early_draws = cw_parameter_draws(keys);
    model = of->create(cw_parameter_section_name(keys));
}

bool instance::share_ports(bool ok, cw_error *error)
{
    for (size_t i = 0; ok && model && i < model->cw_ports.size(); i++)
        port_names += (model->cw_ports[i].is_input ? 'I' : 'O') + model->cw_ports[i].port->name() + '\0';
    size_t size = port_names.size();
    if (!cw_parameter_share(keys, ok, &size, sizeof size, error))
        return false;
    port_names.resize(size);
    if (!cw_parameter_share(keys, true, &port_names[0], size, error))
        return false;
    for (const char *name = port_names.c_str(); *name; name += strlen(name) + 1)
        (*name == 'I' ? inputs : outputs).push_back(name + 1);
    inputs.push_back(nullptr);
    outputs.push_back(nullptr);
    type.inputs = inputs.data();
    type.outputs = outputs.data();
    return true;
}

void instance::prepare(int64_t now)
{
    if (!model->cw_rescheduled)
        model->cw_remaining = time_of(due_ns == CW_NEVER ? CW_NEVER : due_ns - now);
}

// A function that sets no delay leaves the time of the next output as it was.
void instance::settle(int64_t now)
{
    const Time delay = model->cw_remaining;
    if (model->cw_rescheduled && delay < Time::Zero && !warned) {
        warned = true;
        warn(model->description() + " at " + time_of(now).asString() + " holds for " +
             formatted("%.15g", (double)delay.in_ns() / CW_MILLISECOND) +
             " ms. Time cannot run backwards, so this and its later negative delays count as 0");
    }
    if (model->cw_rescheduled) {
        const int64_t ns = max(delay.in_ns(), 0LL);
        due_ns = delay >= Time::Inf || ns >= CW_NEVER - now ? CW_NEVER : now + ns;
    }
    model->cw_rescheduled = false;
    model->cw_last = time_of(now);
    model->cw_delay = delay;
    advance = due_ns == CW_NEVER ? CW_NEVER : due_ns - now;
}

void instance::start()
{
    if (!model) {
        // It must draw what the leading rank's object drew.
        cw_simulator *const caller = exchange(simulator, nullptr);
        construct();
        simulator = caller;
    }
    input_ports.clear();
    for (const bool is_input : {true, false})
        for (size_t i = 0; i < port_count(); i++)
            if (model->cw_ports.at(i).is_input == is_input)
                input_ports.push_back(model->cw_ports[i].port);
    due_ns = CW_NEVER;
    model->initFunction();
    settle(0);
}

void instance::output(int64_t now)
{
    prepare(now);
    model->outputFunction(InternalMessage(time_of(now)));
}

void instance::internal(int64_t now)
{
    prepare(now);
    model->internalFunction(InternalMessage(time_of(now)));
    settle(now);
}

void instance::external(int64_t now, const cw_message &message)
{
    const Port &port = *input_ports.at(message.port);
    if (message.value.kind == CW_BYTES || (message.value.kind == CW_TUPLE && !version_4))
        throw MException("the value on its port '" + port.name() + "' is not a plain number");
    prepare(now);
    model->externalFunction(ExternalMessage(time_of(now), port, payload_of(message.value)));
    settle(now);
}

static const cw_atomic_type *instantiate(const cw_atomic_binding *binding, void *state, cw_parameters *keys,
                                         cw_error *error)
{
    instances.emplace_back();
    instance &self = instances.back();
    *static_cast<instance **>(state) = &self;
    self.of = reinterpret_cast<const registered_class *>(binding);
    self.keys = keys;
    self.type = self.of->type;
    cw_error why;
    const bool ok = !cw_parameter_leads(keys) || attempt(&self, &why, [&] { self.construct(); }) ||
                    cw_parameter_refuse(keys, nullptr, error, "%s at 00:00:00:000: in the constructor of %s: %s",
                                        cw_parameter_section_name(keys), self.of->name, why.message);
    return self.share_ports(ok, error) ? &self.type : nullptr;
}

static void finish(void *state)
{
    instance &self = instance_in(state);
    cw_error why;
    if (!self.failed && !attempt(&self, &why, [&] { delete self.model; }))
        warn(string(cw_parameter_section_name(self.keys)) + ", after the run: in its destructor: " + why.message);
    self.model = nullptr;
    self.failed = false;
}

static cw_atomic_type adapted_type(const char *name, bool classic)
{
    cw_atomic_type type = {};
    type.name = name;
    type.state_size = sizeof(instance *);
    type.never_speculates = type.emits_in_transitions = true;
    type.prefers_classic_order = classic;
    type.finish = finish;
    type.time_advance = [](const void *state) { return instance_in(state).advance; };
    type.start = [](cw_simulator *caller, void *state) {
        run(caller, state, "initFunction", [](instance &self, int64_t) { self.start(); });
    };
    type.output = [](cw_simulator *caller, const void *state) {
        run(caller, state, "outputFunction", [](instance &self, int64_t now) { self.output(now); });
    };
    type.internal = [](cw_simulator *caller, void *state) {
        run(caller, state, "internalFunction", [](instance &self, int64_t now) { self.internal(now); });
    };
    type.external = [](cw_simulator *caller, void *state, int64_t, const cw_message *bag, size_t count) {
        for (const cw_message *each = bag; each < bag + count; each++)
            run(caller, state, "externalFunction", [=](instance &self, int64_t now) { self.external(now, *each); });
    };
    return type;
}

void offer(const string &name, constructor *create, bool classic)
{
    for (const registered_class &earlier : classes)
        if (lowerCase(earlier.name) == lowerCase(name) && earlier.create != create)
            warn("two classes are registered as '" + name + "'; the first is used");
    classes.emplace_back();
    registered_class &added = classes.back();
    snprintf(added.name, sizeof added.name, "%s", name.c_str());
    added.create = create;
    added.type = adapted_type(added.name, classic);
    added.binding.type = &added.type;
    added.binding.instantiate = instantiate;
}

void warn(const string &text)
{
    static list<string> said;
    if (find(said.begin(), said.end(), text) != said.end())
        return;
    said.push_back(text);
    fprintf(stderr, "cellwarp: warning: %s\n", text.c_str());
}

cw_random *draws()
{
    static cw_random before_any_model = cw_random_at(0, 0, cw_time(), 0);
    if (!running)
        warn("a draw outside any model, as for a global variable, is the same for every --seed");
    return simulator ? cw_simulator_random(simulator) : running ? &running->early_draws : &before_any_model;
}

} // namespace cdpp

const cw_atomic_binding *const *cw_plugin_find_atomics(cw_error *error)
{
    static vector<const cw_atomic_binding *> bindings;
    if (bindings.empty()) {
        if (!cdpp::attempt(nullptr, error, [] { MainSimulator::Instance().registerNewAtomics(); }))
            return nullptr;
        for (const cdpp::registered_class &each : cdpp::classes)
            bindings.push_back(&each.binding);
        bindings.push_back(nullptr);
    }
    return bindings.data();
}

const Time Time::Zero, Time::Inf(32767, 59, 59, 999);
const Real Real::zero(0), Real::one(1);

Time::Time(const string &text) : Time()
{
    int field[4] = {0};
    double fraction = 0;
    const int count = sscanf(text.c_str(), "%d:%d:%d:%d:%lf", field, field + 1, field + 2, field + 3, &fraction);
    if (count < 1)
        throw MException("'" + text + "' is not a time; write h:m:s:ms");
    *this = Time(field[0], field[1], field[2], field[3]);
    if (cdpp::version_4)
        *this += of_seconds(fraction / 1000);
    if (count < 4 && ns)
        cdpp::warn("the time '" + text + "' is read as " + asString() + "; write h:m:s:ms");
}

string Time::asString() const
{
    if (*this == Inf)
        return "...";
    return cdpp::formatted("%02d:%02d:%02d:%03d", hours(), minutes(), seconds(), mseconds()) +
           (cdpp::version_4 ? cdpp::formatted(":%g", (double)(ns % ns_per_ms) / ns_per_ms) : "");
}

Time Time::of_seconds(double seconds)
{
    if (std::isnan(seconds))
        throw MException("a time in seconds is not a number");
    const double bound = (double)Inf.ms() + 1;
    seconds = max(-bound / 1000, min(seconds, bound / 1000));
    if (cdpp::version_4)
        return min(of_ns(llround(seconds * 1e9)), Inf);
    // The product of a float and 1000 is exact in a double. Published results depend on the minutes counting twice.
    const long long whole = (long long)(1000.0 * (float)seconds);
    return min(of_ns((whole + whole / 60000 * 60000) * ns_per_ms), Inf);
}

ModelId Model::id() const
{
    const cw_parameters *keys = cdpp::section_named(cw_name);
    return keys ? (ModelId)cw_parameter_ordinal(keys) : 0;
}

const Model &Model::parent() const
{
    const cw_parameters *own = cdpp::section_named(cw_name), *keys = own ? cw_parameter_parent(own) : nullptr;
    if (!keys)
        throw MException(cw_name + " has no parent");
    return cw_parent ? *cw_parent : *(cw_parent = new Model(cw_parameter_section_name(keys)));
}

Port &Model::cw_add_port(const string &name, bool is_input)
{
    unsigned index = 0;
    for (const cw_port &earlier : cw_ports)
        index += earlier.is_input == is_input;
    cw_port_store.emplace_back(lowerCase(name), (PortId)cw_ports.size());
    cw_ports.push_back({&cw_port_store.back(), is_input, index});
    return cw_port_store.back();
}

Port &Model::port(const string &name)
{
    for (Port &each : cw_port_store)
        if (each.name() == lowerCase(name))
            return each;
    throw MException("it has no port '" + name + "'");
}

Model &Model::cw_send(const Port &port, const Value *numbers, size_t count, bool is_tuple)
{
    if (!cdpp::simulator || cdpp::running->model != this)
        throw MException("a model can send only from its own four functions");
    if ((size_t)port.id() >= cw_ports.size())
        throw MException("it sends on a port that is not from its addOutputPort");
    const cw_port &own = cw_ports[(size_t)port.id()];
    const size_t first = own.is_input ? cdpp::running->outputs.size() - 1 : 0;
    if ((size_t)port.id() >= cdpp::running->port_count()) // one that was added after loading has no links
        return *this;
    if (is_tuple)
        cw_emit_value(cdpp::simulator, (uint32_t)(first + own.index), {CW_TUPLE, (uint32_t)count, {numbers}});
    else
        cw_emit(cdpp::simulator, (uint32_t)(first + own.index), *numbers);
    return *this;
}

#ifdef CDPP_VERSION_4
Model &Model::sendOutput(const Time &time, const Port &port, const AbstractValue &value)
{
    if (const Real *real = dynamic_cast<const Real *>(&value))
        return sendOutput(time, port, real->value());
    const Tuple<Real> *tuple = dynamic_cast<const Tuple<Real> *>(&value);
    if (!tuple)
        throw MException("only a Real or a Tuple<Real> can be sent");
    vector<Value> numbers;
    for (size_t i = 0; i < tuple->size(); i++)
        numbers.push_back((*tuple)[(long)i]);
    return cw_send(port, numbers.data(), numbers.size(), true);
}

// A source may define both, as a copy of CD++'s own register.cpp does.
__attribute__((weak)) void MainSimulator::registerNewAtomics() { register_atomics_on(ParallelModelAdmin::Instance()); }
#endif

MainSimulator &MainSimulator::Instance()
{
    static MainSimulator only;
    return only;
}

bool MainSimulator::existsParameter(const string &section, const string &key) const
{
    return cdpp::word_of(section, key);
}

string MainSimulator::getParameter(const string &section, const string &key) const
{
    const char *word = cdpp::word_of(section, key);
    if (!word)
        throw IniRequestException("[" + section + "] needs the key " + key);
    return word;
}
