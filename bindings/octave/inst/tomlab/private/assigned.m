function Prob = assigned(given)
% The Prob for the named arguments of a builder. d is the linear objective, and c the nonlinear constraints.
Prob = ProbDef();
for field = fieldnames(given).'
    name = field{1};
    switch name
        case {'f', 'g', 'H', 'c', 'dc', 'd2c'}
            Prob.FUNCS.(name) = given.(name);
        case {'IntVars', 'VarWeight', 'KNAPSACK', 'fIP', 'xIP'}
            Prob.MIP.(name) = given.(name);
        case 'F'
            Prob.QP.F = given.F;
        case 'd'
            Prob.QP.c = given.d;
        case 'fLowBnd'
            Prob.f_Low = given.fLowBnd;
        otherwise
            Prob.(name) = given.(name);
    end
end
Prob = ProbCheck(Prob);
end
