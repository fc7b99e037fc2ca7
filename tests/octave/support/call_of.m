function call = call_of(name, entry, operands, varargin)
% An element of evalMap: z(entry) = name(z(operands), varargin{:}).
call = struct('fcn', name, 'computes', entry, 'variableIndex', operands, 'argumentIndex', 1, ...
              'arg', {[{'variable'}, varargin, {'stand-in'}]});
end
