[top]
components : inner source@Generator
in : stop
link : stop stop@source out@source in@inner
[source]
distribution : normal
mean : 1
deviation : 0.5
[inner]
components : g line@Queue
in : in
link : in in@line out@line p@g
[line]
preparation : 00:00:01:000
[g]
type : cell
height : 2
width : 3
delay : inertial
defaultDelayTime : 10
border : nowrapped
neighbors : g(0,0) g(0,1)
initialValue : [1,2]
initialCellsValue : more
in : p
out : o
link : p p@g(0,0) s@g(0,0) o
portInTransition : p@g(0,0) input
localTransition : local
[input]
rule : { portValue(thisPort) + send(s, 1) } 0 { portValue(p) > 0 }
else : local
[local]
rule : { [(0,1)!0, uniform(0,1)] } 5 { t }
(0,1) = [3, ?]
