function diagnostic = leadline_optimize(F, h, ops)
% LEADLINE_OPTIMIZE  Solve a YALMIP model to proved global optimality.
%
%   diagnostic = LEADLINE_OPTIMIZE(F, h, ops) minimises h subject to F, as YALMIP's
%   optimize does, but with leadline whatever ops.solver says. h and ops may be left out.
%   Afterwards value, check and dual work as usual.
%
%   diagnostic.problem is YALMIP's code: 0 solved, 1 infeasible, 2 unbounded, 3 a limit,
%   4 numerical trouble, 16 stopped by Ctrl-C. diagnostic.solveroutput has leadline's own
%   status, objective, bound and explanation.
%
%   Of ops, it uses verbose, usex0, saveduals, savesolveroutput, and those bmibnb.* that
%   you changed. The struct ops.leadline sets any of leadline's own options.
%
%   Example:
%       x = sdpvar(2, 1);
%       ops = sdpsettings('verbose', 0);
%       ops.leadline.gap = 1e-6;
%       leadline_optimize([-2 <= x <= 2, x(1)*x(2) >= 1], sin(3*x(1)) + x(2)^2, ops);
%       value(x)
%
%   See also LEADLINE_OPTIONS, LEADLINE_USE, LEADLINE_YALMIP.
if nargin < 1
    error('leadline:argument', 'leadline_optimize needs constraints, which may be []');
end
if ~exist('sdpsettings', 'file')
    error('leadline:yalmip', 'YALMIP is not on the path: add it with addpath(genpath(folder))');
end
if nargin < 2
    h = [];
end
if nargin < 3 || isempty(ops)
    ops = sdpsettings();
elseif ~isstruct(ops) || ~isfield(ops, 'savesolveroutput')
    error('leadline:argument', 'the third argument must come from sdpsettings; its field leadline takes other options');
end

if wants_names(yalmip_options(ops))
    ops.leadline_workspace = struct();
    for name = reshape(evalin('caller', 'who'), 1, [])
        ops.leadline_workspace.(name{1}) = evalin('caller', name{1});
    end
end
ops.leadline = field_or(ops, 'leadline', struct());
ops.leadline.save_history = field_or(ops.leadline, 'save_history', ops.savesolveroutput ~= 0);
ops.savesolveroutput = 1;
ops.solver = 'leadline';
ops.cachesolvers = 0;
ops.debug = 1; % or YALMIP would turn errors into a code
ops.convertconvexquad = 0; % leadline sees the convexity itself, and this keeps the duals

was_on_path = any(strcmp(strsplit(path(), pathsep()), fullfile(fileparts(mfilename('fullpath')), 'yalmip')));
shim = leadline_use('yalmip');
if ~was_on_path
    cleanup = onCleanup(@() rmpath(shim));
end
diagnostic = optimize(F, h, ops);
end
