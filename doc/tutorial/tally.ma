[top]
components : numbers@Generator till@Tally
out : sum
link : out@numbers in@till
link : out@till sum

[numbers]
distribution : constant
value : 1

[till]
limit : 10
