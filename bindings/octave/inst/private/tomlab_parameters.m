function [par, is_given] = tomlab_parameters(Prob)
% DUNDEE.optPar by name, with the guide's default for each element that is missing or -999.
%
% The guide's Table 20 has elements 9 to 11 as ubd, tt, NLP_eps, against all its solver sections, whose order this is.
% Those give ubd as 1e-2, where the table has 100, which this takes.
table = {'iprint', 0; 'tol', 1e-10; 'emin', 1; 'sgnf', 5e-4; 'nrep', 2; 'npiv', 3; 'nres', 2; 'nfreq', 500; ...
         'NLP_eps', 1e-6; 'ubd', 100; 'tt', 0.125; 'epsilon', 1e-6; 'MIopttol', 1e-4; 'fIP', 1e20; 'timing', 0; ...
         'max_time', 4000; 'branchtype', 1; 'ifsFirst', 0; 'infty', 1e20; 'Nonlin', 0};
count = size(table, 1);
given = field_or(field_or(Prob, 'DUNDEE', struct()), 'optPar', []);
if numel(given) > count
    error('leadline:size', 'Prob.DUNDEE.optPar has %d elements, but there are only %d', numel(given), count);
end
values = repmat(-999, count, 1);
values(1:numel(given)) = checked_vector(given, 'Prob.DUNDEE.optPar', numel(given), Inf);
is_set = values ~= -999;
% Assigning one element of an empty optPar fills those before it with zeros. No tolerance is meant to be 0, and an fIP
% of 0 would silently hide solutions, so then all zeros before the last element are such filling.
if numel(given) > 2 && values(2) == 0
    is_set(values == 0 & (1:count).' < numel(given)) = false;
end
table(is_set, 2) = num2cell(values(is_set));
par = cell2struct(table(:, 2), table(:, 1), 1);
is_given = cell2struct(num2cell(is_set), table(:, 1), 1);
end
