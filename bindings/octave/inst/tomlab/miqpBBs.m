function varargout = miqpBBs(varargin)
% MIQPBBS  The same as MIQPBB, which takes dense and sparse data alike.
%
%   See also MIQPBB.
[varargout{1:max(nargout, 1)}] = miqpbb(varargin{:});
end
