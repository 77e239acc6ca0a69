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
neighborPorts : rain
valueUnit : mm
zone : rock { (0,0,0)..(4,14,0) }
zone : grass { (5,0,0)..(14,9,0) }
zone : sand { (5,10,0)..(14,14,0) }
zone : ground { (0,0,1)..(14,14,1) }

% The ground also tells of the rain, since only a neighbour's change can wake a cell in a steady state.
[ground]
rule : { ~out := 20 * abs(cellPos(1) - 7) + 10 * abs(cellPos(0) - 11); ~rain := 1; } 0 { time = 0 and (0,0,0)~rain = 0 }
rule : { ~rain := 0; } 3600000 { t }

% The soils differ in how much of the rain they leave on the surface.
[rock]
rule : { (0,0,0) + (0,0,1)~rain + #Macro(inflow) } 60000 { t }

[grass]
rule : { (0,0,0) + 0.5 * (0,0,1)~rain + #Macro(inflow) } 60000 { t }

[sand]
rule : { (0,0,0) + 0.125 * (0,0,1)~rain + #Macro(inflow) } 60000 { t }
