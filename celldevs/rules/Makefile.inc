libcellwarp_la_SOURCES += celldevs/rules/frame.h celldevs/rules/program.h
