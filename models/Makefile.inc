pkginclude_HEADERS += models/models.h
libcellwarp_la_SOURCES += models/catalogue.c

libcellwarp_la_SOURCES += models/terrain/terrain.c models/terrain/terrain.h
libcellwarp_la_SOURCES += models/terrain/elevation.c models/terrain/elevation.h
libcellwarp_la_SOURCES += models/terrain/made_up.c models/terrain/made_up.h
libcellwarp_la_SOURCES += models/wildfire/binding.c models/wildfire/wildfire.h
libcellwarp_la_SOURCES += models/wildfire/eight.c models/wildfire/rays.c models/wildfire/spread.h
libcellwarp_la_SOURCES += models/wildfire/cell.c models/wildfire/cell.h
libcellwarp_la_SOURCES += models/wildfire/chance.c models/wildfire/chance.h
libcellwarp_la_SOURCES += models/wildfire/front.c models/wildfire/front.h
libcellwarp_la_SOURCES += models/wildfire/fuel.c models/wildfire/fuel.h
libcellwarp_la_SOURCES += models/wildfire/fuel_table.c models/wildfire/fuel_table.h
libcellwarp_la_SOURCES += models/wildfire/ignition.c models/wildfire/ignition.h
libcellwarp_la_SOURCES += models/wildfire/ray.c models/wildfire/ray.h
libcellwarp_la_SOURCES += models/wildfire/report.c models/wildfire/report.h
libcellwarp_la_SOURCES += models/wildfire/standard_fuels.c models/wildfire/standard_fuels.h
libcellwarp_la_SOURCES += models/wildfire/weather.c models/wildfire/weather.h
libcellwarp_la_SOURCES += models/wildfire/rothermel.c models/wildfire/rothermel.h
libcellwarp_la_SOURCES += models/watershed/binding.c models/watershed/drainage.c models/watershed/reservoir.c
libcellwarp_la_SOURCES += models/watershed/watershed.h models/watershed/balance.c models/watershed/outlet.c
libcellwarp_la_SOURCES += models/watershed/survey.c models/watershed/survey.h
libcellwarp_la_SOURCES += models/watershed3d/balance.c models/watershed3d/binding.c models/watershed3d/fields.c
libcellwarp_la_SOURCES += models/watershed3d/flows.c models/watershed3d/store.c models/watershed3d/watershed3d.h

# Installed, and built into the program for `cellwarp examples`, which shows the first line of each README.
example_files = models/diffusion/README.md models/diffusion/diffusion.ma models/diffusion/diffusion.inc \
	models/diffusion/diffusion.val
example_files += models/epidemic/README.md models/epidemic/epidemic.ma
example_files += models/fire/README.md models/fire/fire.ma models/fire/fire.val
example_files += models/life/README.md models/life/life.ma models/life/life.val
example_files += models/robots/README.md models/robots/robots.ma models/robots/robots.pal
example_files += models/watershed/README.md models/watershed/watershed.ma \
	models/watershed/hills.ma models/watershed/storm.ev models/watershed/elevation.asc \
	models/watershed/two-planes.ma models/watershed/two-planes.inc
example_files += models/watershed3d/README.md models/watershed3d/watershed3d.ma models/watershed3d/storm.ev
example_files += models/wildfire/README.md models/wildfire/wildfire.ma models/wildfire/wildfire.pal \
	models/wildfire/hills.ma models/wildfire/turns.ev models/wildfire/weather.ev \
	models/wildfire/elevation.asc models/wildfire/fuel.asc
nobase_dist_pkgdata_DATA = $(example_files)

include models/atomics/Makefile.inc
