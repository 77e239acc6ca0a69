libcellwarp_la_SOURCES += models/atomics/catalogue.c models/atomics/atomics.h
libcellwarp_la_SOURCES += models/atomics/cpu.c models/atomics/generator.c models/atomics/qss.c
libcellwarp_la_SOURCES += models/atomics/queue.c models/atomics/transducer.c models/atomics/job.h
libcellwarp_la_SOURCES += models/atomics/duration.c models/atomics/duration.h
libcellwarp_la_SOURCES += models/atomics/polynomial.c models/atomics/polynomial.h
