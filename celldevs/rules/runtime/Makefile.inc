libcellwarp_la_SOURCES += \
	celldevs/rules/runtime/lanes.h \
	celldevs/rules/runtime/operations.h \
	celldevs/rules/runtime/scalar.h \
	celldevs/rules/runtime/sums.h \
	celldevs/rules/runtime/words.h
