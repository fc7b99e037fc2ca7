function Prob = ProbDef()
% PROBDEF  An empty problem, with the fields that LEADLINE_RUN reads.
%
%   See also PROBCHECK, LEADLINE_RUN.
Prob = empty_fields({'Name', 'N', 'x_0', 'x_L', 'x_U', 'A', 'b_L', 'b_U', 'c_L', 'c_U', 'f_Low', 'ConsPattern', ...
                     'HessPattern', 'd2LPattern'});
Prob.Name = '';
Prob.QP = empty_fields({'F', 'c'});
Prob.FUNCS = empty_fields({'f', 'g', 'H', 'c', 'dc', 'd2c'});
Prob.MIP = empty_fields({'IntVars', 'VarWeight', 'fIP', 'xIP', 'sos1', 'sos2'});
Prob.optParam = empty_fields({'MaxIter'});
Prob.DUNDEE = struct('optPar', repmat(-999, 1, 20));
Prob.PriLevOpt = 0;
Prob.WarmStart = 0;
Prob.LargeScale = 0;
Prob.leadline = struct();
end

function structure = empty_fields(names)
structure = cell2struct(cell(size(names)), names, 2);
end
