function text = version(varargin)
% YALMIP's develop branch reads five characters of version('-release'), which is empty in Octave.
if nargin > 0
    text = '2020a';
else
    text = OCTAVE_VERSION();
end
end
