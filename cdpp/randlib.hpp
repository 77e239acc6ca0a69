// The functions of RANLIB that models call, with its distributions but cellwarp's draws.
#ifndef CDPP_RANDLIB_HPP
#define CDPP_RANDLIB_HPP

extern "C" {
float ranf();
float genunf(float low, float high);
float gennor(float mean, float deviation);
float genexp(float mean);
float gengam(float rate, float shape);
float genchi(float degrees);
float genbet(float a, float b);
float genf(float numerator_degrees, float denominator_degrees);
float snorm();
float sexpo();
long ignuin(long low, long high);
long ignpoi(float mean);
long ignbin(long trials, float probability);
void setall(long, long);
}

#endif
