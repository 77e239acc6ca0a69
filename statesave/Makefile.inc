pkginclude_HEADERS += statesave/statesave.h

libcellwarp_la_SOURCES += \
	statesave/buffer.c statesave/buffer.h \
	statesave/delta.c statesave/delta.h \
	statesave/difference.c statesave/difference.h \
	statesave/history.c statesave/history.h \
	statesave/layer.h \
	statesave/pool.c statesave/pool.h \
	statesave/strategies.c statesave/strategies.h
