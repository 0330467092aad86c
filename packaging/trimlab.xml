<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/step">
    <comment>STEP model</comment>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
  </mime-type>
  <mime-type type="model/step+zip">
    <comment>Compressed STEP model</comment>
    <glob pattern="*.stpz"/>
  </mime-type>
  <mime-type type="model/iges">
    <comment>IGES model</comment>
    <glob pattern="*.iges"/>
    <glob pattern="*.igs"/>
  </mime-type>
  <mime-type type="model/x-occt-brep">
    <comment>OpenCASCADE model</comment>
    <glob pattern="*.brep"/>
  </mime-type>
  <mime-type type="model/x-trimlab">
    <comment>trimlab model</comment>
    <glob pattern="*.trimlab"/>
  </mime-type>
</mime-info>
