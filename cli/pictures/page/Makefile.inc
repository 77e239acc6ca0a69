cellwarp_SOURCES += cli/pictures/page/description.c cli/pictures/page/description.h
cellwarp_SOURCES += cli/pictures/page/frame_stream.c cli/pictures/page/frame_stream.h
cellwarp_SOURCES += cli/pictures/page/page.c cli/pictures/page/page.h

viewer_sources = cli/pictures/page/viewer.html cli/pictures/page/viewer.css cli/pictures/page/viewer.js
viewer_arrays = $(viewer_sources:=.inc)
EXTRA_DIST += $(viewer_sources)
CLEANFILES += $(viewer_arrays)
cli/pictures/page/page.$(OBJEXT): $(viewer_arrays)

# Each file becomes the initialiser of a C string.
$(viewer_arrays): $(viewer_sources)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -An -v -td1 $(top_srcdir)/$(@:.inc=) >$@.tmp && \
		{ sed 's/[0-9][0-9]*/&,/g' $@.tmp && echo 0; } >$@ && rm $@.tmp
