function varargout = miqpBBd(varargin)
% MIQPBBD  The same as MIQPBB, which takes dense and sparse data alike.
%
%   See also MIQPBB.
[varargout{1:max(nargout, 1)}] = miqpbb(varargin{:});
end
