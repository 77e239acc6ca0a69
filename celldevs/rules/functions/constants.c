#include "celldevs/rules/functions/functions.h"

#include <float.h>
#include <math.h>

/* The physical constants have CD++'s values, which are older than today's SI. */
const cw_constant cw_constants[] = {
    {"pi", M_PI},
    {"e", M_E},
    {"inf", DBL_MAX},
    {"golden", 1.618033988749895},
    {"catalan", 0.9159655941772},
    {"euler_gamma", 0.5772156649015329},
    {"accel", 9.80665},
    {"light", 299792458},
    {"grav", 6.67258e-11},
    {"planck", 6.6260755e-34},
    {"boltzmann", 1.380658e-23},
    {"stefan_boltzmann", 5.67051e-8},
    {"avogadro", 6.0221367e23},
    {"faraday", 96485.309},
    {"ideal_gas", 22.4141},
    {"rydberg", 10973731.534},
    {"bohr_radius", 0.529177249e-10},
    {"bohr_magneton", 9.2740154e-24},
    {"electron_charge", 1.60217733e-19},
    {"electron_mass", 9.1093898e-28},
    {"proton_mass", 1.6726231e-24},
    {"neutron_mass", 1.6749286e-24},
    {"amu", 1.6605402e-27},
    {"pem", 1836.152701},
    {0},
};
