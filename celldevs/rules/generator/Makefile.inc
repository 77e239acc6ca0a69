libcellwarp_la_SOURCES += \
	celldevs/rules/generator/emitter.c \
	celldevs/rules/generator/emitter.h \
	celldevs/rules/generator/evaluate.c \
	celldevs/rules/generator/generator.c \
	celldevs/rules/generator/generator.h \
	celldevs/rules/generator/lane_form.c \
	celldevs/rules/generator/lane_form.h \
	celldevs/rules/generator/masks.c \
	celldevs/rules/generator/masks.h \
	celldevs/rules/generator/scalar.c \
	celldevs/rules/generator/shapes.c \
	celldevs/rules/generator/shapes.h \
	celldevs/rules/generator/sweep.c \
	celldevs/rules/generator/sweep_plan.c \
	celldevs/rules/generator/sweep_plan.h \
	celldevs/rules/generator/tables.c \
	celldevs/rules/generator/tables.h

rule_prelude = celldevs/rules/generator/prelude.inc
BUILT_SOURCES += $(rule_prelude)
CLEANFILES += $(rule_prelude)
EXTRA_DIST += celldevs/rules/generator/prelude.awk

$(rule_prelude): celldevs/rules/generator/prelude.awk celldevs/rules/frame.h celldevs/rules/runtime/lanes.h \
		celldevs/rules/runtime/operations.h celldevs/rules/runtime/scalar.h celldevs/rules/runtime/sums.h \
		celldevs/rules/runtime/words.h
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(AWK) -v root='$(top_srcdir)' -v header=celldevs/rules/runtime/words.h \
		-f $(top_srcdir)/celldevs/rules/generator/prelude.awk > $@.tmp && mv $@.tmp $@
