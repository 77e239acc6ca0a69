#include "cli/lab/measure/provenance.h"

#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "cli/lab/measure/commit.h"

static json_t *processor_name(const char *otherwise)
{
    char line[256], name[256];
    bool found = false;
    FILE *listing = fopen("/proc/cpuinfo", "r");
    while (listing && !found && fgets(line, sizeof line, listing))
        found = sscanf(line, "model name : %255[^\n]", name) == 1;
    if (listing)
        fclose(listing);
    return json_string(found ? name : otherwise);
}

json_t *describe_machine(void)
{
    struct utsname host = {0};
    uname(&host);
    return json_pack("{s:o, s:I, s:I, s:s++}", "processor", processor_name(host.machine), "cores",
                     (json_int_t)sysconf(_SC_NPROCESSORS_ONLN), "memory_bytes",
                     (json_int_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE), "system", host.sysname, " ",
                     host.machine);
}

json_t *describe_build(const series *measured)
{
    return json_pack("{s:s?, s:s?, s:s?, s:s?}", "version", series_text(measured, "version"), "commit",
                     measured->program || !*BUILD_COMMIT ? NULL : BUILD_COMMIT, "compiler",
                     series_text(measured, "compiler"), "mpi", series_text(measured, "mpi"));
}

json_t *describe_date(void)
{
    char text[32];
    const time_t now = time(NULL);
    struct tm parts;
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return json_string(text);
}
