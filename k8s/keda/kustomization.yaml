# The production overlay, with nodes that follow the queue's length and go to none when it is empty.
# It needs KEDA, and the Prometheus Operator.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../production
  - pod-monitor.yaml
  - scaled-object.yaml
patches:
  # KEDA makes an autoscaler of its own.
  - patch: |-
      $patch: delete
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata:
        name: renderfarm-node
