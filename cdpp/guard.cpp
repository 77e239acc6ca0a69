// Turns the ways in which a model can end the process into errors. The linker's --wrap sends its calls here.
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cdpp/runtime.hpp>

namespace {

const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

struct guarded_call {
    sigjmp_buf exit;
    cw_error *why;
    pthread_t thread; // MPI has others, whose crashes are no model's
};

guarded_call *volatile running;

void on_crash(int number);

// Its handlers last as long as the plug-in is loaded.
struct crash_handlers {
    struct sigaction earlier[sizeof crashes / sizeof *crashes];
    stack_t earlier_stack;
    char stack[1 << 16]; // endless recursion leaves no room on the thread's own

    crash_handlers()
    {
        const stack_t own = {stack, 0, sizeof stack};
        sigaltstack(&own, &earlier_stack);
        struct sigaction action = {};
        action.sa_handler = on_crash;
        action.sa_flags = SA_NODEFER | SA_ONSTACK;
        for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
            sigaction(crashes[i], &action, &earlier[i]);
    }
    ~crash_handlers()
    {
        restore();
        sigaltstack(&earlier_stack, nullptr);
    }
    void restore() const
    {
        for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
            sigaction(crashes[i], &earlier[i], nullptr);
    }
} handlers;

void on_crash(int number)
{
    if (running && pthread_equal(running->thread, pthread_self()))
        cdpp::escape("it crashed: %s", strsignal(number));
    handlers.restore();
    raise(number);
}

} // namespace

bool cdpp::guard(void (*call)(void *), void *user, cw_error *why)
{
    guarded_call self;
    self.why = why;
    self.thread = pthread_self();
    if (sigsetjmp(self.exit, 0))
        return false;
    running = &self;
    call(user);
    running = nullptr;
    return true;
}

extern "C" [[noreturn]] void __real_exit(int status);

void cdpp::escape(const char *format, ...)
{
    cw_error unguarded;
    guarded_call *call = running;
    running = nullptr;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf((call ? call->why : &unguarded)->message, sizeof unguarded.message, format, arguments);
    va_end(arguments);
    if (call)
        siglongjmp(call->exit, 1);
    fprintf(stderr, "cellwarp: in a plug-in, outside its models: %s\n", unguarded.message);
    __real_exit(1);
}

extern "C" {

void __wrap___assert_fail(const char *condition, const char *file, unsigned line, const char *)
{
    cdpp::escape("the assertion '%s' failed (%s:%u)", condition, file, line);
}

void __wrap_exit(int status) { cdpp::escape("it called exit(%d)", status); }
void __wrap__exit(int status) { __wrap_exit(status); }

// Published results depend on members that are never set being zero. These are operator new and new[].
void *__real__Znwm(size_t size);
void *__real__Znam(size_t size);
void *__wrap__Znwm(size_t size) { return memset(__real__Znwm(size), 0, size); }
void *__wrap__Znam(size_t size) { return memset(__real__Znam(size), 0, size); }
}
