pkginclude_HEADERS += devs/devs.h

libcellwarp_la_SOURCES += \
	devs/atomics.c devs/atomics.h \
	devs/checkpoint.c \
	devs/classic_coordinator.c devs/classic_coordinator.h \
	devs/classic_order.c devs/classic_order.h \
	devs/creation.c devs/creation.h \
	devs/ensemble.h \
	devs/flat_coordinator.c devs/flat_coordinator.h \
	devs/flatten.c devs/flatten.h \
	devs/ids.c devs/ids.h \
	devs/layer.h \
	devs/message_log.c devs/message_log.h \
	devs/model.c devs/model.h \
	devs/natural_sort.h \
	devs/node.h \
	devs/node_coordinator.c devs/node_coordinator.h \
	devs/nodes.c devs/nodes.h \
	devs/outbox.c devs/outbox.h \
	devs/results.c \
	devs/root.c devs/root.h \
	devs/simulation.c devs/simulation.h \
	devs/simulator.c devs/simulator.h \
	devs/table.c devs/table.h
