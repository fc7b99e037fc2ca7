function Prob = qpAssign(varargin)
% QPASSIGN  Make a Prob for a quadratic program.
%
%   Prob = QPASSIGN(F, c, A, b_L, b_U, x_L, x_U, x_0, Name, setupFile, nProblem, ...
%                   fLowBnd, x_min, x_max, f_opt, x_opt)
%
%   It minimises 0.5*x'*F*x + c'*x subject to x_L <= x <= x_U and b_L <= A*x <= b_U. Any
%   argument may be [], and those at the end may be left out. An empty bound is infinite.
%
%   See also TOMRUN, LEADLINE_RUN.
names = {'F', 'd', 'A', 'b_L', 'b_U', 'x_L', 'x_U', 'x_0', 'Name', 'setupFile', 'nProblem', 'fLowBnd', ...
         'x_min', 'x_max', 'f_opt', 'x_opt'};
Prob = assigned(named_arguments(mfilename(), names, varargin));
end
