function varargout = filSQPd(varargin)
% FILSQPD  The same as FILSQPS, which takes dense and sparse data alike.
%
%   See also FILSQPS.
[varargout{1:max(nargout, 1)}] = filSQPs(varargin{:});
end
