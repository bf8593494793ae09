<?xml version="1.0"?>
<ParameterHandler><!-- A run --><Time><Step><value>600</value></Step><End>1 &amp; 2</End></Time></ParameterHandler>
