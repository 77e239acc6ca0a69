pkginclude_HEADERS += kernel/kernel.h kernel/mpi.h

libcellwarp_la_SOURCES += \
	kernel/base/clock.c \
	kernel/base/error.c \
	kernel/base/id_map.c kernel/base/id_map.h \
	kernel/base/memory.c kernel/base/memory.h \
	kernel/base/random.c kernel/base/random.h \
	kernel/base/hash_sum.c kernel/base/hash_sum.h \
	kernel/base/wide_loops.h kernel/base/wide_product.h \
	kernel/base/time.c kernel/base/time.h \
	kernel/checkpoint/checkpoint.h \
	kernel/checkpoint/folder.c kernel/checkpoint/folder.h \
	kernel/checkpoint/manifest.c kernel/checkpoint/manifest.h \
	kernel/checkpoint/packing.c kernel/checkpoint/packing.h \
	kernel/checkpoint/part.c kernel/checkpoint/part.h \
	kernel/checkpoint/resume.c \
	kernel/checkpoint/write.c \
	kernel/chores.c kernel/chores.h \
	kernel/commit/causes.c \
	kernel/commit/critical_path.c kernel/commit/critical_path.h \
	kernel/commit/failure.c kernel/commit/failure.h \
	kernel/commit/journal.c kernel/commit/journal.h \
	kernel/commit/runs.c kernel/commit/runs.h \
	kernel/commit/shares.c kernel/commit/shares.h \
	kernel/commit/trace.c \
	kernel/kernel.c \
	kernel/layer.h \
	kernel/lp/blame.c kernel/lp/blame.h \
	kernel/lp/cancellation.c kernel/lp/cancellation.h \
	kernel/lp/context.c kernel/lp/context.h \
	kernel/lp/directory.c kernel/lp/directory.h \
	kernel/lp/failures.c kernel/lp/failures.h \
	kernel/lp/fossil.c kernel/lp/fossil.h \
	kernel/lp/handler.c kernel/lp/handler.h \
	kernel/lp/inbox.c kernel/lp/inbox.h \
	kernel/lp/instruments.c kernel/lp/instruments.h \
	kernel/lp/lp.c kernel/lp/lp.h \
	kernel/lp/marks.h \
	kernel/lp/nonspeculative.h \
	kernel/lp/object.h \
	kernel/lp/outbox.c kernel/lp/outbox.h \
	kernel/lp/packet.h \
	kernel/lp/placement.c kernel/lp/placement.h \
	kernel/lp/policy.h \
	kernel/lp/population.h \
	kernel/lp/prefetch.h \
	kernel/lp/promise.c kernel/lp/promise.h \
	kernel/lp/record.h \
	kernel/lp/reduction.h \
	kernel/lp/reversal.c kernel/lp/reversal.h \
	kernel/lp/rollback.c kernel/lp/rollback.h \
	kernel/lp/rollback_check.c kernel/lp/rollback_check.h \
	kernel/lp/site.h \
	kernel/lp/slice.c kernel/lp/slice.h \
	kernel/lp/slice_log.c kernel/lp/slice_log.h \
	kernel/lp/sweep.c kernel/lp/sweep.h \
	kernel/lp/undo_method.c kernel/lp/undo_method.h \
	kernel/migration.c kernel/migration.h \
	kernel/queue/calendar.c kernel/queue/calendar.h \
	kernel/queue/entry_sort.c kernel/queue/entry_sort.h \
	kernel/queue/event.h \
	kernel/queue/event_heap.c kernel/queue/event_heap.h \
	kernel/queue/event_sort.h \
	kernel/queue/key.h \
	kernel/queue/pending.c kernel/queue/pending.h \
	kernel/queue/scheduler.c kernel/queue/scheduler.h \
	kernel/queue/standard_coordinator.c kernel/queue/standard_coordinator.h \
	kernel/round.c kernel/round.h \
	kernel/run.c \
	kernel/statistics.c \
	kernel/step.c kernel/step.h \
	kernel/sync/activity_balancer.c \
	kernel/sync/adaptive_throttle.c \
	kernel/sync/barrier.c \
	kernel/sync/conservative.c \
	kernel/sync/flood.h \
	kernel/sync/horizon.c \
	kernel/sync/mattern.c \
	kernel/sync/no_throttle.c \
	kernel/sync/null_message.c \
	kernel/sync/optimistic.c \
	kernel/sync/packet_count.h \
	kernel/sync/plugin_gvt.c \
	kernel/sync/plugin_throttle.c \
	kernel/sync/policies.c kernel/sync/policies.h \
	kernel/sync/routing/broadcast.c \
	kernel/sync/routing/hub.c kernel/sync/routing/hub.h \
	kernel/sync/routing/master.c \
	kernel/sync/routing/presorted.c \
	kernel/sync/routing/sorted.c \
	kernel/sync/sequential.c \
	kernel/transport/emulated.c kernel/transport/emulated.h \
	kernel/transport/funnel.c kernel/transport/funnel.h \
	kernel/transport/mpi_exchange.c \
	kernel/transport/mpi_transport.c \
	kernel/transport/mpi_world.c kernel/transport/mpi_world.h \
	kernel/transport/report.c kernel/transport/report.h \
	kernel/transport/shared_file.c kernel/transport/shared_file.h \
	kernel/transport/transport.h
