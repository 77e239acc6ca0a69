libcellwarp_la_SOURCES += celldevs/output/log/log_file.c celldevs/output/log/log_file.h
libcellwarp_la_SOURCES += celldevs/output/log/log_time.c celldevs/output/log/log_time.h
libcellwarp_la_SOURCES += celldevs/output/log/log_writer.c celldevs/output/log/log_writer.h
libcellwarp_la_SOURCES += celldevs/output/log/logs.c
libcellwarp_la_SOURCES += celldevs/output/log/sampled_outputs.c
