% The cheapest closed can that holds a litre, in TOMLAB's format: x is its radius and height, in centimetres.
leadline_use tomlab

area = @(x) 2 * pi * x(1) * (x(1) + x(2));
volume = @(x) pi * x(1)^2 * x(2);
Prob = conAssign(area, [], [], [], [1; 1], [30; 30], 'can', [20; 20], [], [], [], [], [], ...
                 volume, [], [], [], 1000, Inf);
cold = tomRun('filterSQP', Prob, 2);

% A slightly larger can, starting from the last.
Prob = WarmDefDUNDEE('filterSQP', Prob, cold);
Prob.c_L = 1010;
warm = tomRun('filterSQP', Prob, 2);

% In whole centimetres.
Prob.MIP.IntVars = [1 2];
whole = tomRun('minlpBB', Prob, 2);
