function Prob = minlpAssign(varargin)
% MINLPASSIGN  Make a Prob for a mixed-integer nonlinear program.
%
%   Prob = MINLPASSIGN(f, g, H, HessPattern, x_L, x_U, Name, x_0, IntVars, VarWeight, ...
%                      fIP, xIP, A, b_L, b_U, c, dc, d2c, ConsPattern, c_L, c_U, x_min, ...
%                      x_max, f_opt, x_opt)
%
%   It minimises f(x) subject to x_L <= x <= x_U, b_L <= A*x <= b_U and c_L <= c(x) <=
%   c_U, with x(IntVars) integer. Any argument may be [], and those at the end may be left
%   out. An empty bound is infinite. Functions are handles or names, called as c(x, Prob)
%   and d2c(x, lam, Prob); missing derivatives are estimated.
%
%   See also TOMRUN, LEADLINE_RUN.
names = {'f', 'g', 'H', 'HessPattern', 'x_L', 'x_U', 'Name', 'x_0', 'IntVars', 'VarWeight', 'fIP', 'xIP', ...
         'A', 'b_L', 'b_U', 'c', 'dc', 'd2c', 'ConsPattern', 'c_L', 'c_U', 'x_min', 'x_max', 'f_opt', 'x_opt'};
Prob = assigned(named_arguments(mfilename(), names, varargin));
end
