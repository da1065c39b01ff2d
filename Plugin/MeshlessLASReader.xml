<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="MeshlessLASReaderCore" class="vtkMeshlessLASReader">
@file_properties@

      <IntVectorProperty name="Classes" command="AddClass" clean_command="ClearClasses"
                         repeat_command="1" number_of_elements="0"
                         number_of_elements_per_command="1">
        <Documentation>The classes to read; none means all. The usual ones are 2 for ground, 3 to 5
        for vegetation, 6 for buildings, 7 for noise and 9 for water.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Stride" command="SetStride" number_of_elements="1"
                         default_values="1">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>Reads every n-th point of those classes.</Documentation>
      </IntVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <SourceProxy name="MeshlessLASReader" class="vtkFileSeriesReader"
                 label="Meshless LAS Reader" si_class="vtkSIMetaReaderProxy"
                 file_name_method="SetFileName">
      <Documentation short_help="Reads LiDAR points from a LAS file.">
      Reads LAS 1.0 to 1.4, with an array for each attribute. Compressed LAZ files must be
      converted first.
      </Documentation>

      <SubProxy>
        <Proxy name="Reader" proxygroup="internal_sources" proxyname="MeshlessLASReaderCore"/>
        <ExposedProperties>
          <PropertyGroup label="Classes">
            <Property name="Classes"/>
          </PropertyGroup>
          <Property name="Stride"/>
        </ExposedProperties>
      </SubProxy>

@series_properties@

      <Hints>
        <ReaderFactory extensions="las laz LAS LAZ" file_description="LAS point clouds"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
