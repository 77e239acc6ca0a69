pkginclude_HEADERS += kernel/kernel.h

libcellwarp_la_SOURCES += \
	kernel/cancellation.c kernel/cancellation.h \
	kernel/checkpoint/checkpoint.h \
	kernel/checkpoint/folder.c kernel/checkpoint/folder.h \
	kernel/checkpoint/manifest.c kernel/checkpoint/manifest.h \
	kernel/checkpoint/part.c kernel/checkpoint/part.h \
	kernel/checkpoint/resume.c \
	kernel/checkpoint/write.c \
	kernel/context.c kernel/context.h \
	kernel/error.c \
	kernel/event.h \
	kernel/failure.c kernel/failure.h \
	kernel/fossil.c kernel/fossil.h \
	kernel/gvt.c kernel/gvt.h \
	kernel/hash.h \
	kernel/instruments.c kernel/instruments.h \
	kernel/journal.c kernel/journal.h \
	kernel/kernel.c kernel/kernel_state.h \
	kernel/letter_sort.h \
	kernel/lp.c kernel/lp.h \
	kernel/mail.c kernel/mail.h \
	kernel/memory.c kernel/memory.h \
	kernel/object.h \
	kernel/pending/booking_sort.c kernel/pending/booking_sort.h \
	kernel/pending/calendar.c kernel/pending/calendar.h \
	kernel/pending/event_heap.c kernel/pending/event_heap.h \
	kernel/pending/pending.c kernel/pending/pending.h \
	kernel/pending/scheduler.c kernel/pending/scheduler.h \
	kernel/pending/turn.h \
	kernel/prefetch.h \
	kernel/random.c \
	kernel/rollback.c kernel/rollback.h \
	kernel/rollback_check.c kernel/rollback_check.h \
	kernel/run.c \
	kernel/slice.c kernel/slice.h \
	kernel/spool.c kernel/spool.h \
	kernel/throttle.c kernel/throttle.h \
	kernel/time.c \
	kernel/transport/emulated.c kernel/transport/emulated.h \
	kernel/transport/mpi_transport.c \
	kernel/transport/mpi_world.c kernel/transport/mpi_world.h \
	kernel/transport/transport.h
