libcellwarp_la_SOURCES += \
	celldevs/rules/native/native.c
