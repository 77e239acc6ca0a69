% Rain on a landscape, and the discharge at its outlet in m3/s. The rain comes as input events, in mm/h.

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
layer : elevation elevation.asc
infiltration : 4        % mm/h
roughness : 0.1         % Manning's n
