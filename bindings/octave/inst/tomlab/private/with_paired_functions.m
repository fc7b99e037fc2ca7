function Prob = with_paired_functions(Prob, funfdf, funcdc)
% Sets Prob.FUNCS from the guide's routines, each of which returns a value together with its derivative.
Prob = ProbCheck(Prob);
own = Prob;
if ~isempty(funfdf) && ~isequal(funfdf, 'nlp_fg')
    state = call_state();
    Prob.FUNCS.f = @(x) part(1, funfdf, x, own, state(), 1);
    Prob.FUNCS.g = @(x) part(2, funfdf, x, own, state(), numel(x));
end
if ~isempty(funcdc) && ~isequal(funcdc, 'nlp_cdcS') && Prob.mNonLin > 0
    state = call_state();
    Prob.FUNCS.c = @(x) part(1, funcdc, x, own, state(), own.mNonLin);
    Prob.FUNCS.dc = @(x) jacobian(part(2, funcdc, x, own, state(), [own.mNonLin, numel(x)]), own);
end
end

function value = part(index, routine, x, Prob, state, shape)
BOTH = 2; % the mode that asks for the value and the derivative
answers = cell(1, 2 + (nargout(routine) == 3));
[answers{:}] = feval(routine, x, Prob, BOTH, state);
if numel(answers) == 3 && answers{1} < 0
    value = NaN([shape, 1]);
else
    value = answers{end - 2 + index};
end
end

% A routine may give only the entries of the pattern, column by column.
function matrix = jacobian(matrix, Prob)
if isvector(matrix) && ~isempty(Prob.ConsPattern) && numel(matrix) == nnz(Prob.ConsPattern)
    [rows, columns] = find(Prob.ConsPattern);
    matrix = sparse(rows(:), columns(:), matrix(:), size(Prob.ConsPattern, 1), size(Prob.ConsPattern, 2));
end
end
