// The random functions of the rule language, as models call them from C++. The others are those of <math.h>.
#ifndef CDPP_REALFUNC_HPP
#define CDPP_REALFUNC_HPP

#include <cdpp/atomic.hpp>
#include <cdpp/randlib.hpp>

inline Real uniform(const Real &low, const Real &high) { return genunf((float)low, (float)high); }
inline Real normal(const Real &mean, const Real &deviation) { return gennor((float)mean, (float)deviation); }
inline Real exponential(const Real &mean) { return genexp((float)mean); }
inline Real poisson(const Real &mean) { return (Value)ignpoi((float)mean); }
inline Real chi(const Real &degrees) { return genchi((float)degrees); }
inline Real binomial(const Real &trials, const Real &chance) { return (Value)ignbin((long)trials, (float)chance); }
inline Real randInt(const Real &most) { return nearbyint(uniform(0, most).value()); }
inline Real randomSign(const Real & = 0) { return uniform(-1, 1) >= 0 ? 1 : -1; }

#endif
