% Columns of surface, soil and bedrock on made-up hills. The rain comes as input events, in mm/h.

[top]
components : basin
in : rain
out : discharge
link : rain rain@basin
link : discharge@basin discharge

[basin]
type : cell
localTransition : @Watershed3D
out : discharge
dim : (40,40)
cellSize : 60
madeUpTerrain : 1
soilLayers : 2
soilDepth : 0.3         % m
infiltration : 10       % mm/h
conductivity : 20       % mm/h
evaporation : 0.2       % mm/h
