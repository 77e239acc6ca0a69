% A small closed valley in rules alone. Plane 0 is the depth of water and plane 1 the height of the ground, both in mm.
% It rains 1 mm a minute for an hour. Each minute, a fifth of the difference in water level flows between neighbours,
% as far as the higher one has the water.
#include(two-planes.inc)

[top]
components : valley

[valley]
type : cell
dim : (15,15,2)
delay : inertial
defaultDelayTime : 60000
border : nowrapped
neighbors : (0,0,0) (-1,0,0) (1,0,0) (0,-1,0) (0,1,0)
neighbors : (0,0,1) (-1,0,1) (1,0,1) (0,-1,1) (0,1,1)
initialValue : 0
zone : rock { (0,0,0)..(4,14,0) }
zone : grass { (5,0,0)..(14,9,0) }
zone : sand { (5,10,0)..(14,14,0) }
zone : ground { (0,0,1)..(14,14,1) }

[ground]
rule : { 20 * abs(cellPos(1) - 7) + 10 * abs(cellPos(0) - 11) } 0 { t }

% The soils differ in how much of the rain they leave on the surface.
[rock]
rule : { (0,0,0) + #Macro(rain) + #Macro(inflow) } 60000 { t }

[grass]
rule : { (0,0,0) + 0.5 * #Macro(rain) + #Macro(inflow) } 60000 { t }

[sand]
rule : { (0,0,0) + 0.125 * #Macro(rain) + #Macro(inflow) } 60000 { t }
