% As wildfire.ma, on made-up hills of any size, which need neither a raster nor GDAL.

[top]
components : land
in : windSpeed windFrom rain
link : windSpeed windSpeed@land
link : windFrom windFrom@land
link : rain rain@land

[land]
type : cell
localTransition : @Wildfire
dim : (400,800)
cellSize : 30
madeUpTerrain : 1
ignition : (260,160)
windSpeed : 6
windFrom : 240
