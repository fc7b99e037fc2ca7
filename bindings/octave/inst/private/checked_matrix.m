function matrix = checked_matrix(matrix, name, row_count, column_count)
% Finite real data as a sparse matrix of this size, where [] stands for zeros.
require_numbers(matrix, name);
if isempty(matrix)
    matrix = sparse(row_count, column_count);
elseif ~isequal(size(matrix), [row_count, column_count])
    error('leadline:size', '%s must be %dx%d, but is %s', name, row_count, column_count, size_text(matrix));
end
[rows, columns, values] = find(matrix);
bad = find(~isfinite(values), 1);
if ~isempty(bad)
    error('leadline:value', '%s(%d,%d) is %g, but must be finite', name, rows(bad), columns(bad), values(bad));
end
matrix = sparse(rows, columns, double(values), row_count, column_count);
end
