libcellwarp_la_SOURCES += celldevs/log/log_file.c celldevs/log/log_file.h
libcellwarp_la_SOURCES += celldevs/log/log_time.c celldevs/log/log_time.h
libcellwarp_la_SOURCES += celldevs/log/log_writer.c celldevs/log/log_writer.h
libcellwarp_la_SOURCES += celldevs/log/number_text.c celldevs/log/number_text.h
libcellwarp_la_SOURCES += celldevs/log/log_line.c celldevs/log/log_line.h
libcellwarp_la_SOURCES += celldevs/log/log_reader.c celldevs/log/log_reader.h
libcellwarp_la_SOURCES += celldevs/log/palette.c celldevs/log/palette.h
