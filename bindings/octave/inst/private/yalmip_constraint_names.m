function names = yalmip_constraint_names(expanded, given, K)
% A name for each row of K.f and K.l, and for each cone: the tag of its constraint, or else its position in the user's
% list. `expanded` is that list as YALMIP rewrote it, whose order the rows keep within each kind of cone.
positions = [];
if isa(given, 'constraint') || isa(given, 'lmi')
    positions = getlmiid(flatten(lmi(given)));
end
kinds = {'equality', 'elementwise', 'socp', 'exponential cone', 'power cone', 'sdp'};
counts = [K.f, K.l, nnz(K.q), field_or(K, 'e', 0), nnz(field_or(K, 'p', 0)), nnz(K.s)];
names = cell(0, 1);
for k = find(counts)
    found = cell(0, 1);
    if ~any(k == [4, 5])
        for index = reshape(find(is(expanded, kinds{k})), 1, [])
            found = [found; block_names(expanded(index), kinds{k}, positions)];
        end
    end
    if numel(found) ~= counts(k)
        found = numbered(kinds{k}, ' %d', counts(k));
    end
    names = [names; found];
end
end

function names = block_names(constraint, kind, positions)
name = tag(constraint);
position = find(positions == getlmiid(constraint), 1);
if isempty(name) && isempty(position)
    name = 'a constraint that YALMIP added';
elseif isempty(name)
    name = sprintf('constraint #%d', position);
end
shape = size(sdpvar(constraint));
count = field_or(struct('socp', shape(2), 'sdp', 1), kind, prod(shape));
if count == 1
    names = {name};
else
    names = numbered(name, ', entry %d', count);
end
end

function names = numbered(stem, format, count)
names = arrayfun(@(k) [stem sprintf(format, k)], (1:count).', 'UniformOutput', false);
end
