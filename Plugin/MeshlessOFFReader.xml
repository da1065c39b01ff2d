<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="MeshlessOFFReaderCore" class="vtkMeshlessOFFReader">
@file_properties@
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <MeshlessSourceProxy name="MeshlessOFFReader" class="vtkFileSeriesReader"
                         label="Meshless OFF Reader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Documentation short_help="Reads an OFF mesh.">
      Reads meshes in the Object File Format, as text or binary, with their normals, colours and
      texture coordinates.
      </Documentation>

      <SubProxy>
        <Proxy name="Reader" proxygroup="internal_sources" proxyname="MeshlessOFFReaderCore"/>
      </SubProxy>

@series_properties@

      <Hints>
        <ReaderFactory extensions="off coff noff OFF COFF NOFF" file_description="OFF meshes"/>
        <MeshlessDisplay port="0" style="Samples"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
