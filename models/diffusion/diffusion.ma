% Heat soaks into a cold rod whose left end is held at 100 degrees. Each cell follows its own temperature, and tells its
% neighbours only when that has moved by a quantum of 1/8 degree, so the cells ahead of the heat cost nothing.
#include(diffusion.inc)

[top]
components : rod

[rod]
type : cell
dim : (1,1000)
delay : inertial
defaultDelayTime : 1
border : nowrapped
neighbors : (0,-1) (0,0) (0,1)
initialValue : 0
initialCellsValue : diffusion.val
stateVariables : temperature rate since
stateValues : 0 0 0
% A new value on this port moves the cell's timer, even if the temperature to announce stays the same.
neighborPorts : planned_rate
localTransition : conduct
valueUnit : degC
zone : held { (0,0) (0,999) }

[conduct]
rule : { ~out := (0,0); ~planned_rate := 0; }
       { $temperature := #Macro(temperature); $rate := 0; $since := time; }
       1
       { #Macro(imbalance) = 0 }
rule : { ~out := #Macro(next); ~planned_rate := #Macro(imbalance); }
       { $temperature := #Macro(temperature); $rate := #Macro(imbalance) / 10000; $since := time; }
       { max(1, round(10000 * (#Macro(next) - #Macro(temperature)) / #Macro(imbalance))) }
       { t }

[held]
rule : { } 0 { t }
