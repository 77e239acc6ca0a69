% A grass fire in a south-west wind. A cell is 0 until it burns, and then the minute in which it caught, counting from 1.

[top]
components : prairie

[prairie]
type : cell
dim : (1000,1000)
delay : transport
defaultDelayTime : 60000
border : nowrapped
neighbors : (-1,-1) (-1,0) (-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)
initialValue : 0
initialCellsValue : fire.val
stateVariables : reached
stateValues : 0
localTransition : spread
valueUnit : min

[spread]
% The fire gets one chance at each cell, when it first comes alongside.
rule : { } 0 { $reached = 1 or (0,0) != 0 or falseCount + undefCount = 9 }

% Winding strips of damp ground seldom burn.
rule : { } { $reached := 1; } 0
       { random < 1.35 - 3.2 * abs(sin(cellPos(0) / 83 + 1.4 * sin(cellPos(1) / 61))
                                 + sin(cellPos(1) / 97 + 1.1 * sin(cellPos(0) / 47 + 2)) - 0.9)
                       - max(0, sin(cellPos(0) / 37) + sin(cellPos(1) / 43) - 0.5) }

% The flames run with the wind, in gusts, and creep against it.
rule : { ~out := time / 60000 + 2; } { $reached := 1; } 60000 { ((0,-1) > 0 or (1,0) > 0) and random < 0.8 }
rule : { ~out := time / 60000 + 3; } { $reached := 1; } 120000 { random < 0.3 }
rule : { ~out := time / 60000 + 5; } { $reached := 1; } 240000 { t }
