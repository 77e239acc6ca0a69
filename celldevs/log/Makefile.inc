libcellwarp_la_SOURCES += celldevs/log/log_writer.h
