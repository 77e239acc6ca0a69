pkginclude_HEADERS += devs/devs.h
