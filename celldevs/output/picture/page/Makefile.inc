libcellwarp_la_SOURCES += celldevs/output/picture/page/description.c celldevs/output/picture/page/description.h
libcellwarp_la_SOURCES += celldevs/output/picture/page/frame_stream.c celldevs/output/picture/page/frame_stream.h
libcellwarp_la_SOURCES += celldevs/output/picture/page/page.c celldevs/output/picture/page/page.h

viewer_sources = celldevs/output/picture/page/viewer.html celldevs/output/picture/page/viewer.css \
	celldevs/output/picture/page/viewer.js
# These go before viewer.js, in one script.
viewer_script_parts = celldevs/output/picture/page/frames.js celldevs/output/picture/page/plot.js \
	celldevs/output/picture/page/panel.js
viewer_arrays = $(viewer_sources:=.inc)
EXTRA_DIST += $(viewer_sources) $(viewer_script_parts)
CLEANFILES += $(viewer_arrays)
BUILT_SOURCES += $(viewer_arrays)

# Each file becomes the initialiser of a C string.
$(viewer_arrays): $(viewer_sources) $(viewer_script_parts)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && case $@ in *.js.inc) parts='$(viewer_script_parts)';; *) parts=;; esac && \
		(cd $(top_srcdir) && od -An -v -td1 $$parts $(@:.inc=)) >$@.tmp && \
		{ sed 's/[0-9][0-9]*/&,/g' $@.tmp && echo 0; } >$@ && rm $@.tmp
