#include "cli/compile/cdpp_headers.h"

#include <stddef.h>
#include <strings.h>

#define CORE "cdpp/atomic.hpp"
#define STOCK "cdpp/stock.hpp"
#define WITH_STD "using namespace std;"

static const cdpp_header headers[] = {
    {"atomic.h", CORE, "class Atomic", NULL},
    {"atomicstate.h", CORE, "class AtomicState", NULL},
    {"except.h", CORE, "class MException", NULL},
    {"ini.h", CORE, "class Ini", NULL},
    {"mainsimu.h", CORE, "class MainSimulator", NULL},
    {"mathincl.h", CORE, NULL, NULL},
    {"message.h", CORE, "class ExternalMessage", NULL},
    {"model.h", CORE, "class Model", NULL},
    {"modeladm.h", CORE, "class ModelAdmin", NULL},
    {"modelid.h", CORE, NULL, NULL},
    {"modelstate.h", CORE, "class ModelState", NULL},
    {"parsimu.h", CORE, "class ParallelMainSimulator", NULL},
    {"pmodeladm.h", CORE, "class ParallelModelAdmin", NULL},
    {"port.h", CORE, "class Port", NULL},
    {"portlist.h", CORE, NULL, NULL},
    {"process.h", CORE, NULL, NULL},
    {"real.h", CORE, "class Real", NULL},
    {"register.h", CORE, NULL, NULL},
    {"root.h", CORE, "class Root", NULL},
    {"stringp.h", CORE, NULL, NULL},
    {"strutil.h", CORE, "str2Int", NULL},
    {"time.h", CORE, "class Time", NULL},
    {"tuple_value.h", CORE, "class Tuple", NULL},
    {"value.h", CORE, NULL, NULL},
    {"vtime.h", CORE, "class VTime", NULL},
    {"vtime.hh", CORE, "class VTime", NULL},
    {"distri.h", "cdpp/distribution.hpp", "class Distribution", NULL},
    {"randlib.h", "cdpp/randlib.hpp", NULL, NULL},
    {"realfunc.h", "cdpp/realfunc.hpp", "randomSign", NULL},

    {"cpu.h", STOCK, "class CPU", "typedef cdpp::cpu CPU;"},
    {"generat.h", STOCK, "class Generator", "typedef cdpp::generator Generator;"},
    {"constgenerat.h", CORE, "class ConstGenerator", "typedef cdpp::absent ConstGenerator;"},
    {"ggad.h", CORE, NULL, "typedef cdpp::absent Ggad;"},
    {"queue.h", CORE, "class Queue", "typedef cdpp::absent Queue;"},
    {"trafico.h", CORE, "class Trafico", "typedef cdpp::absent Trafico;"},
    {"transduc.h", CORE, "class Transducer", "typedef cdpp::absent Transducer;"},

    {"algo.h", "algorithm", NULL, WITH_STD},
    {"conio.h", "stdio.h", NULL, NULL},
    {"deque.h", "deque", NULL, WITH_STD},
    {"fstream.h", "cdpp/text.hpp", NULL, NULL},
    {"iomanip.h", "iomanip", NULL, WITH_STD},
    {"iostream.h", "iostream", NULL, WITH_STD},
    {"list.h", "list", NULL, WITH_STD},
    {"map.h", "map", NULL, WITH_STD},
    {"set.h", "set", NULL, WITH_STD},
    {"stack.h", "stack", NULL, WITH_STD},
    {"strstream.h", "strstream", NULL, WITH_STD},
    {"vector.h", "vector", NULL, WITH_STD},
};

const cdpp_header *cdpp_header_named(const char *name)
{
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++)
        if (!strcasecmp(headers[i].name, name))
            return &headers[i];
    return NULL;
}
