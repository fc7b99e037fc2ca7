function Prob = mipAssign(varargin)
% MIPASSIGN  Make a Prob for a mixed-integer linear program.
%
%   Prob = MIPASSIGN(c, A, b_L, b_U, x_L, x_U, x_0, Name, setupFile, nProblem, IntVars, ...
%                    VarWeight, KNAPSACK, fIP, xIP, fLowBnd, x_min, x_max, f_opt, x_opt)
%
%   It minimises c'*x subject to x_L <= x <= x_U and b_L <= A*x <= b_U, with x(IntVars)
%   integer. Any argument may be [], and those at the end may be left out. An empty bound
%   is infinite.
%
%   See also TOMRUN, LEADLINE_RUN.
names = {'d', 'A', 'b_L', 'b_U', 'x_L', 'x_U', 'x_0', 'Name', 'setupFile', 'nProblem', 'IntVars', ...
         'VarWeight', 'KNAPSACK', 'fIP', 'xIP', 'fLowBnd', 'x_min', 'x_max', 'f_opt', 'x_opt'};
Prob = assigned(named_arguments(mfilename(), names, varargin));
end
