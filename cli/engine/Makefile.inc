cellwarp_SOURCES += \
	cli/engine/doctor.c \
	cli/engine/heat_map.c cli/engine/heat_map.h \
	cli/engine/launcher.c cli/engine/launcher.h \
	cli/engine/outputs.c cli/engine/outputs.h \
	cli/engine/plugin_marks.c cli/engine/plugin_marks.h \
	cli/engine/progress.c cli/engine/progress.h \
	cli/engine/report.c cli/engine/report.h \
	cli/engine/rollback_report.c cli/engine/rollback_report.h \
	cli/engine/session.c cli/engine/session.h \
	cli/engine/settings.c cli/engine/settings.h \
	cli/engine/signals.c cli/engine/signals.h \
	cli/engine/statistics.c cli/engine/statistics.h \
	cli/engine/trace.c cli/engine/trace.h
