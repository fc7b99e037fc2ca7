function text = leadline_version()
% LEADLINE_VERSION  The version of the leadline library, such as '0.1.0'.
%
%   See also LEADLINE_OPTIONS.
text = call_library('version', struct(), {}, []);
end
