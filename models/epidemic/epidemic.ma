% An epidemic among people who meet their eight neighbours once a day.

[top]
components : town

[constants]
beta : 0.08     % the chance of catching it from one infected neighbour in a day
gamma : 0.15    % the chance of recovering in a day
seeded : 0.0005 % the share who are infected on the first day
day : 86400000  % milliseconds

[town]
type : cell
dim : (200,200)
delay : transport
defaultDelayTime : 86400000
border : wrapped
neighbors : (-1,-1) (-1,0) (-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)
initialValue : 0
% A rule runs only when a neighbour changes, so the infected count their days here.
neighborPorts : days_ill
localTransition : contagion
valueName : 0 susceptible
valueName : 1 infected
valueName : 2 recovered

[contagion]
rule : { ~out := if(random < seeded, 1, 0); } day { time = 0 }
rule : { ~out := 1; } day { (0,0) = 0 and random < 1 - power(1 - beta, trueCount) }
rule : { ~out := if(random < gamma, 2, 1); ~days_ill := (0,0)~days_ill + 1; } day { (0,0) = 1 }
rule : { } day { t }
