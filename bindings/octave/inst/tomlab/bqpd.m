function varargout = bqpd(varargin)
% BQPD  The same as BQPDS, which takes dense and sparse data alike.
%
%   See also BQPDS.
[varargout{1:max(nargout, 1)}] = bqpds(varargin{:});
end
