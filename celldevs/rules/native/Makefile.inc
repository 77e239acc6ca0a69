libcellwarp_la_SOURCES += \
	celldevs/rules/native/build.c \
	celldevs/rules/native/build.h \
	celldevs/rules/native/cache.c \
	celldevs/rules/native/cache.h \
	celldevs/rules/native/compiler.c \
	celldevs/rules/native/compiler.h \
	celldevs/rules/native/files.c \
	celldevs/rules/native/files.h \
	celldevs/rules/native/native.c \
	celldevs/rules/native/shared_object.c \
	celldevs/rules/native/shared_object.h
