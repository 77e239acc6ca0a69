libcellwarp_la_SOURCES += \
	celldevs/space/appearance.c \
	celldevs/space/background.c celldevs/space/background.h \
	celldevs/space/bitmap.h \
	celldevs/space/block.c celldevs/space/block.h \
	celldevs/space/block_setup.c celldevs/space/block_setup.h \
	celldevs/space/cell.c \
	celldevs/space/contents.c \
	celldevs/space/delays.c celldevs/space/delays.h \
	celldevs/space/description.c \
	celldevs/space/digest.c celldevs/space/digest.h \
	celldevs/space/division.c celldevs/space/division.h \
	celldevs/space/emission.c celldevs/space/emission.h \
	celldevs/space/ensemble.c celldevs/space/ensemble.h \
	celldevs/space/evaluation.c celldevs/space/evaluation.h \
	celldevs/space/halo.c celldevs/space/halo.h \
	celldevs/space/halo_pattern.c celldevs/space/halo_pattern.h \
	celldevs/space/layout.c celldevs/space/layout.h \
	celldevs/space/layout_plan.c celldevs/space/layout_plan.h \
	celldevs/space/lone_emission.c celldevs/space/lone_emission.h \
	celldevs/space/narrow.c celldevs/space/narrow.h \
	celldevs/space/partition.c celldevs/space/partition.h \
	celldevs/space/pass.c celldevs/space/pass.h \
	celldevs/space/pass_setup.c celldevs/space/pass_setup.h \
	celldevs/space/ports.c celldevs/space/ports.h \
	celldevs/space/reading.c \
	celldevs/space/saving.c celldevs/space/saving.h \
	celldevs/space/setup.h \
	celldevs/space/sites.c celldevs/space/sites.h \
	celldevs/space/slabs.c celldevs/space/slabs.h \
	celldevs/space/space.c celldevs/space/space.h \
	celldevs/space/staging.c celldevs/space/staging.h \
	celldevs/space/sweeping.c celldevs/space/sweeping.h \
	celldevs/space/swept_changes.c celldevs/space/swept_changes.h \
	celldevs/space/tiling.c celldevs/space/tiling.h \
	celldevs/space/transition.c celldevs/space/transition.h \
	celldevs/space/values.h \
	celldevs/space/word_operations.c celldevs/space/word_operations.h \
	celldevs/space/word_operations_avx2.c celldevs/space/word_operations_avx512.c
