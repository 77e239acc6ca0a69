
[top]
components : town

[constants]
beta : 0.08
gamma : 0.15
seeded : 0.0005
day : 86400000

[town]
type : cell
dim : (4,4)
delay : transport
defaultDelayTime : 86400000
border : wrapped
neighbors : (-1,-1) (-1,0) (-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)
initialValue : 0
neighborPorts : days_ill
localTransition : contagion
valueName : 0 susceptible
valueName : 1 infected
valueName : ~days_ill 1..9 ill (1,2,3)
valueUnit : s
marker : (1,1) well
cellSize : 3

[contagion]
rule : { ~out := if(random < seeded, 1, 0); } day { time = 0 }
rule : { ~out := 1; } day { (0,0) = 0 and random < 1 - power(1 - beta, trueCount) }
rule : { ~out := if(random < gamma, 2, 1); ~days_ill := (0,0)~days_ill + 1; } day { (0,0) = 1 }
rule : { } day { t }
