// What the adapter's sources share. Models do not see it.
#ifndef CDPP_RUNTIME_HPP
#define CDPP_RUNTIME_HPP

#include <cellwarp/celldevs.h>

// The program supplies these when it loads the plug-in. They are weak so that the linker can insist on all others.
#pragma weak cw_emit
#pragma weak cw_emit_value
#pragma weak cw_error_set
#pragma weak cw_parameter_draws
#pragma weak cw_parameter_leads
#pragma weak cw_parameter_ordinal
#pragma weak cw_parameter_parent
#pragma weak cw_parameter_refuse
#pragma weak cw_parameter_section
#pragma weak cw_parameter_section_name
#pragma weak cw_parameter_share
#pragma weak cw_parameter_word
#pragma weak cw_random_at
#pragma weak cw_random_binomial
#pragma weak cw_random_bits
#pragma weak cw_random_exponential
#pragma weak cw_random_gamma
#pragma weak cw_random_normal
#pragma weak cw_random_poisson
#pragma weak cw_random_uniform
#pragma weak cw_simulator_fail
#pragma weak cw_simulator_now
#pragma weak cw_simulator_random

namespace cdpp {

// Calls the user's code. False, with the reason, if that fails an assert, calls exit, crashes or is left by `escape`.
bool guard(void (*call)(void *), void *user, cw_error *why);
// Leaves the guarded call at once, and runs no destructors.
[[noreturn]] void escape(const char *format, ...) CW_PRINTF(1);

// The stream of the model that is running.
cw_random *draws();

} // namespace cdpp

#endif
