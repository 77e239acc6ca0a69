% As watershed.ma, on made-up hills of any size, which need neither a raster nor GDAL.

[top]
components : basin
in : rain
out : discharge
link : rain rain@basin
link : discharge@basin discharge

[basin]
type : cell
localTransition : @Watershed
out : discharge
dim : (512,512)
cellSize : 30
madeUpTerrain : 1
infiltration : 4        % mm/h
roughness : 0.1         % Manning's n
