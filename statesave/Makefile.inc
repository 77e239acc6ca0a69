pkginclude_HEADERS += statesave/statesave.h
libcellwarp_la_SOURCES += statesave/buffer.c statesave/buffer.h
libcellwarp_la_SOURCES += statesave/history.c statesave/history.h
libcellwarp_la_SOURCES += statesave/strategies.c
libcellwarp_la_SOURCES += statesave/recycler.c statesave/recycler.h
