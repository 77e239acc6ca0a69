#include(more)
[top]
components : g
[g]
type : cell % a comment
dim : (3,3)
delay : transport
defaultDelayTime : 1
border : wrapped
neighbors : (0,-1) (0,0) (1,0)
initialValue : 0.7
initialRow : 0 1 ? 2.5
initialRowValue : 1 012
stateVariables : a
stateValues : -#Macro(one)
neighborPorts : a
zone : edge { (0,0)..(0,2) (2,2) }
localTransition : local
[local]
rule : { ~a := if($a = 0.7, (0,-1)~a, time); } { $a := $a + 1; } 10 { #Macro(busy) }
rule : ? 1 { t }
[edge]
rule : { power(cellPos(0), 2) / 3 } 1 { not isUndefined((1,0)) or even(trueCount) }
#BeginMacro(one)
1
#EndMacro
#BeginMacro(busy)
stateCount(#Macro(one)) >= 2 and random < 0.5
#EndMacro
