libcellwarp_la_SOURCES += \
	celldevs/rules/functions/constants.c \
	celldevs/rules/functions/distributions.c \
	celldevs/rules/functions/functions.c \
	celldevs/rules/functions/functions.h \
	celldevs/rules/functions/integers.c \
	celldevs/rules/functions/integers.h
